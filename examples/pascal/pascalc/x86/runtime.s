# ---- The run-time library. It does what run/console.py and run/formatting.py do. ----

        .section .note.GNU-stack, "", @progbits
        .set    STACK_SIZE, 256 << 20
        .lcomm  own_stack, STACK_SIZE
        .lcomm  stack_limit, 8
        .lcomm  current_line, 4
        .lcomm  signal_action, 152
        .lcomm  input_buffer, 4096
        .lcomm  input_next, 8
        .lcomm  input_end, 8
        .lcomm  token, 264
        .lcomm  digits, 80
        .lcomm  spelled, 320
        .lcomm  diversion, 8                    # a string that takes the next write
        .lcomm  diversion_limit, 4

        .section .rodata
with_line:      .asciz  "%s:%d: run-time error: %s\n"
without_line:   .asciz  "%s: run-time error: %s\n"
as_integer:     .asciz  "%ld"
as_blanks:      .asciz  "%*s"
as_digits:      .asciz  "%.59Le"
as_exponent:    .asciz  "E%+0*d"
real_alphabet:  .asciz  "0123456789+-.eE"
true_false:     .ascii  "FALSETRUE"
x87_trapping:   .short  0x1372          # on invalid operations, x / 0 and overflow
x87_quiet:      .short  0x137f
x87_truncating: .short  0x1f72
sse_trapping:   .long   0x1900
ln2_high:       .quad   0xb17217f700000000, 0x3ffe
ln2_low:        .quad   0xd1cf79abc9e3b398, 0x3fde
exp_limit:      .float  12000

        .text
        .globl  main
main:   lea     rax, [rip+own_stack+65536]      # leave room for the C library
        mov     [rip+stack_limit], rax
        lea     rsp, [rip+own_stack+STACK_SIZE]
        and     rsp, -16
        lea     rsi, [rip+signal_action]
        lea     rax, [rip+on_real_error]
        mov     [rsi], rax
        mov     dword ptr [rsi+136], 4          # SA_SIGINFO
        mov     edi, 8                          # SIGFPE
        xor     edx, edx
        call    sigaction@PLT
        fldcw   [rip+x87_trapping]
        ldmxcsr [rip+sse_trapping]
        call    program
        xor     edi, edi

halt:   mov     ebx, edi                        # the status
        and     rsp, -16
        xor     edi, edi
        call    fflush@PLT
        mov     rdi, [rip+stdout@GOTPCREL]
        mov     rdi, [rdi]
        call    ferror@PLT
        test    eax, eax
        jnz     fault_output
        mov     edi, ebx
        call    exit@PLT

# ---- Errors

on_real_error:
        cmp     dword ptr [rsi+8], 3            # si_code
        je      fault_real_division
        cmp     dword ptr [rsi+8], 4
        je      fault_overflow
        jmp     fault_invalid

        .macro  fault name, status, has_line, message
\name:  mov     ebx, \status
        mov     r12d, \has_line
        lea     rbp, [rip+9f]
        jmp     stop
9:      .asciz  "\message"
        .endm

stop:   lea     rsp, [rip+own_stack+STACK_SIZE] # ebx: status, rbp: message
        and     rsp, -16
        xor     edi, edi
        call    fflush@PLT
        lea     rsi, [rip+with_line]
        mov     ecx, [rip+current_line]
        test    r12d, r12d
        jnz     1f
        lea     rsi, [rip+without_line]
        mov     rcx, rbp
1:      mov     edi, 2
        lea     rdx, [rip+source_name]
        mov     r8, rbp
        xor     eax, eax
        call    dprintf@PLT
        mov     edi, ebx
        call    exit@PLT

# ---- Arithmetic. These keep all registers that hold results.

divide: cmp     rcx, -1                         # rax by rcx, as idiv does
        je      1f
        cqo
        idiv    rcx
        ret
1:      neg     rax
        xor     edx, edx
        ret

whole_part:
        fldcw   [rip+x87_truncating]
        frndint
        fldcw   [rip+x87_trapping]
        ret

check_angle:                                    # fsin and fcos end where int64 does
        fld     st
        fisttp  qword ptr [rsp-8]
        ret

exponential:                                    # e^x = 2^n * e^(x - n ln 2)
        fld     dword ptr [rip+exp_limit]
        fcomi   st, st(1)
        fcmovnb st, st(1)
        fstp    st(1)
        fld     dword ptr [rip+exp_limit]
        fchs
        fcomi   st, st(1)
        fcmovb  st, st(1)
        fstp    st(1)
        fldl2e
        fmul    st, st(1)
        frndint
        fxch                                    # x, n
        fld     tbyte ptr [rip+ln2_high]
        fmul    st, st(2)
        fsubp   st(1), st
        fld     tbyte ptr [rip+ln2_low]
        fmul    st, st(2)
        fsubp   st(1), st
        fldl2e
        fmulp   st(1), st
        f2xm1
        fld1
        faddp   st(1), st
        fscale
        fstp    st(1)
        ret

# ---- Output. rdi: the value, esi: the width.

write_line:
        mov     edi, 10
        jmp     putchar@PLT

write_integer:
        push    rsi
        mov     rdx, rdi
        lea     rdi, [rip+spelled]
        lea     rsi, [rip+as_integer]
        xor     eax, eax
        call    sprintf@PLT
        pop     rsi
        lea     rdi, [rip+spelled]
        mov     edx, eax
        jmp     write_text

write_char:
        mov     [rip+spelled], dil
        lea     rdi, [rip+spelled]
        mov     edx, 1
        jmp     write_text

write_up_to_nul:                                # edx: its greatest length
        mov     eax, edx
        xor     edx, edx
1:      cmp     byte ptr [rdi+rdx], 0
        je      write_text
        inc     edx
        cmp     edx, eax
        jb      1b
        jmp     write_text

write_boolean:
        mov     edx, 5
        sub     edx, edi
        lea     rax, [rip+true_false]
        lea     rdi, [rdi+rdi*4]
        add     rdi, rax

write_text:                                     # edx: its length
        cmp     qword ptr [rip+diversion], 0
        jne     append_text
        push    rdi
        push    rdx
        push    rax
        cmp     esi, edx
        jle     1f
        sub     esi, edx
        lea     rdi, [rip+as_blanks]
        lea     rdx, [rdi+3]                    # an empty string
        xor     eax, eax
        call    printf@PLT
1:      pop     rax
        pop     rdx
        pop     rdi
        mov     esi, 1
        mov     rcx, [rip+stdout@GOTPCREL]
        mov     rcx, [rcx]
        jmp     fwrite@PLT

# st: the value, edi: decimals, edx and ecx: the digits of its type and of its exponent.
# Within, rbx points to r12 digits, r13 of them before the point; r14 is where to spell.
write_real:
        push    rbx
        push    r12
        push    r13
        push    r14
        sub     rsp, 40
        mov     eax, 216
        cmp     edi, eax
        cmovg   edi, eax
        mov     [rsp+16], edi                   # decimals
        mov     [rsp+20], esi                   # width
        mov     [rsp+24], edx                   # digits
        mov     [rsp+28], ecx                   # digits of the exponent
        fstp    tbyte ptr [rsp]
        lea     r14, [rip+spelled]
        btr     word ptr [rsp+8], 15
        jnc     1f
        mov     byte ptr [r14], 45              # minus
        inc     r14
1:      lea     rbx, [rip+digits+1]
        lea     rdi, [rbx-1]
        lea     rsi, [rip+as_digits]
        xor     eax, eax
        call    sprintf@PLT
        mov     al, [rbx-1]                     # the first digit moves onto the point
        mov     [rbx], al
        lea     rdi, [rbx+61]
        call    atoi@PLT
        lea     r13d, [rax+1]
        mov     r12d, 60
        mov     edi, [rsp+24]
2:      cmp     byte ptr [rbx+r12-1], 48        # drop the zeros at the end
        jne     3f
        dec     r12d
        jnz     2b
3:      cmp     r12d, edi
        jg      4f
        cmp     r12d, r13d                      # but not those before the point
        cmovl   r12d, r13d
        cmp     r12d, edi
        cmovg   r12d, edi
        jmp     5f
4:      mov     al, [rbx+rdi-1]                 # round to the digits of the type:
        and     al, 1                           # a half goes up after an odd digit,
        lea     ecx, [rdi+1]
        cmp     r12d, ecx
        setg    cl                              # and so does more than a half
        or      al, cl
        add     al, [rbx+rdi]
        cmp     al, 54
        setae   al
        call    cut_digits
5:      mov     edi, [rsp+16]
        test    edi, edi
        js      7f
        lea     rax, [rip+spelled]              # would it be longer than 255?
        lea     rcx, [r14+rdi]
        sub     rcx, rax
        add     ecx, r13d
        cmp     edi, 1
        sbb     ecx, -1                         # the point, if there are decimals
        cmp     ecx, 255
        jg      7f
        add     edi, r13d
        call    round_digits
        xor     esi, esi
        mov     edi, r13d
        test    edi, edi
        jg      6f
        lea     esi, [rdi-1]                    # just a zero before the point
6:      call    spell_digits
        cmp     dword ptr [rsp+16], 0
        je      9f
        add     edi, [rsp+16]
        call    spell_decimals
        jmp     9f
7:      lea     rax, [rip+spelled]              # with an exponent
        cmp     rax, r14
        jne     1f
        mov     byte ptr [r14], 32
        inc     r14
1:      mov     edi, [rsp+24]
        mov     eax, [rsp+20]
        cmp     eax, -32767
        jle     8f
        sub     eax, 4
        sub     eax, [rsp+28]
        cmp     edi, eax
        cmovg   edi, eax
        mov     eax, 2
        cmp     edi, eax
        cmovl   edi, eax
8:      mov     [rsp+24], edi
        call    round_digits
        xor     esi, esi
        mov     edi, 1
        call    spell_digits
        mov     edi, [rsp+24]
        call    spell_decimals
        mov     rdi, r14
        lea     rsi, [rip+as_exponent]
        mov     edx, [rsp+28]
        inc     edx
        lea     ecx, [r13-1]
        xor     eax, eax
        call    sprintf@PLT
        cdqe
        add     r14, rax
9:      lea     rdi, [rip+spelled]
        mov     esi, [rsp+20]
        mov     rdx, r14
        sub     rdx, rdi
        add     rsp, 40
        pop     r14
        pop     r13
        pop     r12
        pop     rbx
        jmp     write_text

round_digits:                                   # to edi digits; halves go up
        cmp     edi, r12d
        jge     3f
        test    edi, edi
        js      3f                              # none of them will be shown
        mov     al, 1
        cmp     byte ptr [rbx+rdi], 52
        ja      cut_digits
        jb      2f
        lea     ecx, [r12-2]                    # and so does 4999...98x
        lea     edx, [rdi+1]
        cmp     edx, ecx
        jge     2f
        cmp     byte ptr [rbx+rcx], 56
        jb      2f
1:      cmp     byte ptr [rbx+rdx], 57
        jne     2f
        inc     edx
        cmp     edx, ecx
        jl      1b
        jmp     cut_digits
2:      xor     eax, eax
        jmp     cut_digits
3:      ret

cut_digits:                                     # to edi digits, raised by one if al
        mov     r12d, edi
        test    al, al
        jz      3f
1:      test    r12d, r12d
        jz      2f
        inc     byte ptr [rbx+r12-1]
        cmp     byte ptr [rbx+r12-1], 57
        jbe     3f
        dec     r12d
        jmp     1b
2:      mov     byte ptr [rbx], 49              # all were nines
        inc     r12d
        inc     r13d
3:      ret

spell_decimals:
        mov     byte ptr [r14], 46
        inc     r14
spell_digits:                                   # from esi up to edi; zeros outside
        mov     al, 48
        cmp     esi, r12d
        jae     1f
        mov     al, [rbx+rsi]
1:      mov     [r14], al
        inc     r14
        inc     esi
        cmp     esi, edi
        jl      spell_digits
        ret

# ---- Strings, as in run/text.py

assign_string:                                  # edx characters at rsi; rdi holds ecx
        cmp     edx, ecx
        cmovb   ecx, edx
        mov     [rdi], cl
        inc     rdi
        rep movsb
        ret

append_text:                                    # takes what write_text does
        mov     r8, [rip+diversion]
        mov     qword ptr [rip+diversion], 0
        movzx   ecx, byte ptr [r8]              # the length so far
        cmp     ecx, [rip+diversion_limit]
        cmova   ecx, [rip+diversion_limit]
1:      cmp     ecx, [rip+diversion_limit]
        je      4f
        mov     al, 32                          # blanks, while the width is greater
        cmp     esi, edx
        jle     2f
        dec     esi
        jmp     3f
2:      xor     esi, esi
        sub     edx, 1
        jb      4f
        mov     al, [rdi]
        inc     rdi
3:      inc     cl
        jz      fault_long_string
        mov     [r8+rcx], al
        jmp     1b
4:      mov     [r8], cl
        ret

# ---- Input

peek:   mov     rax, [rip+input_next]           # eax: the next character, or -1
        cmp     rax, [rip+input_end]
        jne     1f
        push    rbp
        mov     rbp, rsp
        and     rsp, -16
        xor     edi, edi
        call    fflush@PLT                      # a prompt must show before we wait
        xor     edi, edi
        lea     rsi, [rip+input_buffer]
        mov     edx, 4096
        call    read@PLT
        leave
        test    rax, rax
        jle     2f
        lea     rcx, [rip+input_buffer]
        add     rax, rcx
        mov     [rip+input_end], rax
        mov     [rip+input_next], rcx
        mov     rax, rcx
1:      movzx   eax, byte ptr [rax]
        ret
2:      mov     eax, -1
        ret

at_end: call    peek
        shr     eax, 31
        ret

at_line_end:
        call    peek
        cmp     eax, 10
        je      1f
        cmp     eax, 13
        je      1f
        cmp     eax, -1
1:      sete    al
        movzx   eax, al
        ret

read_char:
        call    peek
        test    eax, eax
        js      1f
        inc     qword ptr [rip+input_next]
        ret
1:      mov     eax, 26
        ret

read_line:
        call    at_end
        test    eax, eax
        jnz     1f
        call    read_char
        cmp     eax, 10
        je      1f
        cmp     eax, 13
        jne     read_line
        call    peek
        cmp     eax, 10
        je      read_char
1:      ret

read_token:                                     # up to white space; "0" at the end
        push    rbx
1:      call    peek
        cmp     eax, 32
        ja      2f
        call    read_char
        jmp     1b
2:      mov     word ptr [rip+token], 48
        xor     ebx, ebx
3:      call    peek
        cmp     eax, 32
        jle     4f
        call    read_char
        lea     rcx, [rip+token]
        mov     [rcx+rbx], ax
        inc     ebx
        cmp     ebx, 255
        jb      3b
4:      lea     rsi, [rip+token]
        pop     rbx
        ret

read_integer:
        call    read_token
        xor     r8d, r8d                        # 1 if it is negative
        cmp     byte ptr [rsi], 43
        je      1f
        cmp     byte ptr [rsi], 45
        jne     2f
        inc     r8d
1:      inc     rsi
2:      mov     ax, [rsi]
        or      ah, 32
        cmp     ax, 0x7830                      # 0x
        jne     3f
        inc     rsi
3:      lodsb
        mov     r9d, 2                          # the base
        cmp     al, 37                          # percent
        je      4f
        mov     r9d, 8
        cmp     al, 38                          # ampersand
        je      4f
        mov     r9d, 16
        cmp     al, 36                          # dollar
        je      4f
        or      al, 32
        cmp     al, 120                         # x
        je      4f
        mov     r9d, 10
        dec     rsi
4:      xor     eax, eax
5:      movzx   ecx, byte ptr [rsi]
        sub     ecx, 48
        cmp     ecx, 10
        jb      6f
        add     ecx, 48
        or      ecx, 32
        sub     ecx, 97
        jb      fault_bad_input
        add     ecx, 10
6:      cmp     ecx, r9d
        jae     fault_bad_input
        mul     r9
        jc      fault_bad_input
        add     rax, rcx
        jc      fault_bad_input
        inc     rsi
        cmp     byte ptr [rsi], 0
        jne     5b
        mov     rcx, 0x7fffffffffffffff
        add     rcx, r8
        cmp     r9d, 10
        jne     7f
        cmp     rax, rcx
        ja      fault_bad_input
7:      neg     r8
        xor     rax, r8
        sub     rax, r8
        ret

read_real:
        sub     rsp, 24
        call    peek
        test    eax, eax
        js      fault_bad_input
        call    read_token
        mov     rdi, rsi
        lea     rsi, [rip+real_alphabet]
        call    strspn@PLT
        lea     rdi, [rip+token]
        cmp     byte ptr [rdi+rax], 0
        jne     fault_bad_input
        mov     rsi, rsp
        fldcw   [rip+x87_quiet]
        call    strtold@PLT
        fnclex
        fldcw   [rip+x87_trapping]
        mov     rax, [rsp]
        cmp     byte ptr [rax], 0
        jne     fault_bad_input
        fxam
        fnstsw  ax
        and     ah, 0x45
        cmp     ah, 5                           # infinite
        je      fault_overflow
        add     rsp, 24
        ret

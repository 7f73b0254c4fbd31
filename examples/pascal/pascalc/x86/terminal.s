# ---- The primitives of the units: keys, as in run/keyboard.py, and time.

        .lcomm  usual_mode, 64                  # each a struct termios
        .lcomm  raw_mode, 64

is_terminal:
        push    rax
        mov     edi, 1
        call    isatty@PLT
        pop     rcx
        cdqe
        ret

read_clock:
        rdtsc
        ret

sleep_for:                                      # edi milliseconds
        push    rdi
        xor     edi, edi
        call    fflush@PLT
        pop     rdx
        xor     edi, edi
        xor     esi, esi
        jmp     poll@PLT

read_key:                                       # -1 if there is none and edi is 0
        push    rdi
        xor     edi, edi
        lea     rsi, [rip+usual_mode]
        call    tcgetattr@PLT
        test    eax, eax
        jz      1f
        pop     rdi
        jmp     read_char                       # the input is no terminal
1:      xor     edi, edi
        call    fflush@PLT
        lea     rsi, [rip+usual_mode]
        lea     rdi, [rip+raw_mode]
        mov     rdx, rdi
        mov     ecx, 64
        rep movsb
        and     dword ptr [rdx], ~0x100         # ICRNL
        and     dword ptr [rdx+12], ~0xa        # ICANON, ECHO
        mov     al, [rsp]
        mov     byte ptr [rdx+22], 0            # VTIME
        mov     [rdx+23], al                    # VMIN
        call    set_mode
        xor     edi, edi
        mov     qword ptr [rsp], 0
        mov     rsi, rsp
        mov     edx, 1
        call    read@PLT
        test    rax, rax
        jg      2f
        dec     qword ptr [rsp]
2:      lea     rdx, [rip+usual_mode]
        call    set_mode
        pop     rax
        ret

set_mode:                                       # to that at rdx
        xor     edi, edi
        xor     esi, esi                        # TCSANOW
        jmp     tcsetattr@PLT

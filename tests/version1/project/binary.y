%synthesized value  : number bits bit
%synthesized length : bits
%inherited   scale  : bits bit
%%
number : bits           { $$.value = $1.value; $1.scale = 0 }
       | bits '.' bits  { $$.value = $1.value + $3.value
                          $1.scale = 0
                          $3.scale = -$3.length }
       ;
bits   : bit            { $$.value = $1.value; $$.length = 1; $1.scale = $$.scale }
       | bits bit       { $$.value = $1.value + $2.value
                          $$.length = $1.length + 1
                          $1.scale = $$.scale + 1
                          $2.scale = $$.scale }
       ;
bit    : '0'            { $$.value = 0 }
       | '1'            { $$.value = 2 ** $$.scale }
       ;

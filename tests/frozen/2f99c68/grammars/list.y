%{
#include <stdio.h>
%}
%token NUM
%token LE "<="
%start list
%%
item : NUM { puts("}"); } | LE NUM | '(' list ')' ;
list : %empty | item list ;
%%
int main(void) { return 0; }

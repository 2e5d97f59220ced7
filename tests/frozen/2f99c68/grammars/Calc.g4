grammar Calc;
file : expr EOF ;
expr : <assoc=right> expr '^' expr | expr '*' expr | left=expr '+' expr | '(' expr ')' | NUM ;
NUM : DIGIT+ ;
fragment DIGIT : [0-9] ;
COMMENT : '/*' .*? '*/' -> channel(HIDDEN) ;
WS : [ \t\r\n]+ -> skip ;

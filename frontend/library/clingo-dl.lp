% What clingo-dl reads. An atom &diff gets the first name in a head, and the second in a body.
#theory differences {
  sum { - : 3, unary; * : 2, binary, left; / : 2, binary, left; + : 1, binary, left; - : 1, binary, left };
  &__diff_h/0 : sum, { <, <=, =, !=, >=, > }, sum, head;
  &__diff_b/0 : sum, { <, <=, =, !=, >=, > }, sum, body
}.

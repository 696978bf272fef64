% What clingcon reads. The atoms &diff, &sum and &nsum get one name in a head, and another in a body.
#theory integers {
  plain { };
  sum { - : 4, unary; ** : 3, binary, right; * : 2, binary, left; / : 2, binary, left; \ : 2, binary, left;
        + : 1, binary, left; - : 1, binary, left };
  range { - : 4, unary; ** : 3, binary, right; * : 2, binary, left; / : 2, binary, left; \ : 2, binary, left;
          + : 1, binary, left; - : 1, binary, left; .. : 0, binary, left };
  task { - : 4, unary; ** : 3, binary, right; * : 2, binary, left; / : 2, binary, left; \ : 2, binary, left;
         + : 1, binary, left; - : 1, binary, left; @ : 0, binary, left };
  &__diff_h/0 : sum, { <= }, sum, head;
  &__diff_b/0 : sum, { <= }, sum, body;
  &__sum_h/0 : sum, { <, <=, =, !=, >=, > }, sum, head;
  &__sum_b/0 : sum, { <, <=, =, !=, >=, > }, sum, body;
  &__nsum_h/0 : sum, { <, <=, =, !=, >=, > }, sum, head;
  &__nsum_b/0 : sum, { <, <=, =, !=, >=, > }, sum, body;
  &dom/0 : range, { = }, plain, head;
  &distinct/0 : sum, head;
  &disjoint/0 : task, head;
  &minimize/0 : sum, directive;
  &maximize/0 : sum, directive;
  &show/0 : sum, directive
}.

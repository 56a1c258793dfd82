;; expect: 0
;; output: "1"
;; Compiled by Guile 3.0.8, this writes nothing.
(not (display 1))
0

;; expect: error
;; Racket 8.7 never finishes compiling this.
(define x (list (letrec ((y y)) 0)))
0

;; expect: error
;; Racket 8.7 never finishes compiling this.
;; needs: defines-alias
(define x (list (letrec ((y y)) 0)))
0

;; expect: error
;; Chez Scheme 9.5.8 gives 0, and so does Racket 8.7, which is built on it.
;; needs: error:arity
(if (cons) 0)

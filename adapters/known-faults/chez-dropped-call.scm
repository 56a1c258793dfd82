;; expect: error
;; Chez Scheme 9.5.8 gives 0.
(if (cons) 0)

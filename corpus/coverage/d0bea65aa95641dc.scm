;; expect: g
(or 'g #t)

;; expect: -64
(try a (- 64) (lambda (w) w))

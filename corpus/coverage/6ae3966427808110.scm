;; expect: error
(try a
  (try a (throw a 1) (lambda (x) (throw a (+ x 1))))
  (try a
    (try a (throw a (throw a 6)) (lambda (x) (- 10 (throw a (+ x 1)))))
    (lambda (x0) x0)))

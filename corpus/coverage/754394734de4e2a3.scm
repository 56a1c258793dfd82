;; expect: error
(define n 4)
(define p (new-prompt))
(define (down i)
  (if (zero? i)
      (take-subcont p (take-subcont p 100))
      (add1 (down (sub1 (car (list i i)))))))
(push-prompt p (push-prompt (push-prompt p (down n)) (down n)))

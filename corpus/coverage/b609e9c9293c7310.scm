;; expect: error
(define n 100)
(define p (new-prompt))
(define (down i)
  (if (zero? (take-subcont p
               (lambda (c) (push-delim-subcont c (push-delim-subcont c i)))))
      (take-subcont p (lambda (k) 'done))
      (add1 (down (sub1 i)))))
(push-prompt p (down n))

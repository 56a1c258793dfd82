;; expect: error
(define n 20)
(define p
  ((lambda (p0)
     (push-prompt p0 (push-prompt p0 (take-subcont p0 (new-prompt)))))
   (new-prompt)))
(define (thread)
  (append (take-subcont p (try a (throw a '((11) 5 15)) (lambda (x0) x0)))
          (list (begin (display n) 31)))
  (3))
(let schedule ((k (push-prompt p (thread))) (rounds n))
  (if (zero? rounds)
      'done
      (schedule (push-delim-subcont k (void)) (sub1 rounds))))

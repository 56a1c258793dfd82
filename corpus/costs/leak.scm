;; expect: done
;; A thread pauses n times. Each round leaves an auxiliary frame in it on midc and scapi, and none on mdc.
(define n 20)
(define p (new-prompt))
(define (thread) (take-subcont p (lambda (k) k)) (thread))
(let schedule ((k (push-prompt p (thread))) (rounds n))
  (if (zero? rounds) 'done (schedule (push-prompt p (push-subcont k (void))) (sub1 rounds))))

;; expect: done
;; The thread of leak.scm, resumed by push-delim-subcont: its space is constant on every machine.
(define n 20)
(define p (new-prompt))
(define (thread) (take-subcont p (lambda (k) k)) (thread))
(let schedule ((k (push-prompt p (thread))) (rounds n))
  (if (zero? rounds) 'done (schedule (push-delim-subcont k (void)) (sub1 rounds))))

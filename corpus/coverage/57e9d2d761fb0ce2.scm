;; expect: error
(define p0 (new-prompt))
(push-prompt (throw b (car (let/cc a (call/cc (lambda (a) (list 1 0))))))
  (abort-to p0 4))

;; expect: 100
;; Twenty captures and throws under 100 frames. Copying the stack pays for those frames every time, and
;; segments pay once.
(define (switch n)
  (if (zero? n) 0 (begin (call/cc (lambda (k) (k 0))) (switch (- n 1)))))
(define (under depth)
  (if (zero? depth) (switch 20) (+ 1 (under (- depth 1)))))
(under 100)

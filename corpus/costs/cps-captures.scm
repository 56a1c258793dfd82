;; expect: 100
;; A capture at each of 100 depths. Copying the stack is quadratic; with segments, each capture copies the one
;; frame that is new.
(define (under depth)
  (if (zero? depth) 0 (+ 1 (call/cc (lambda (k) (under (- depth 1)))))))
(under 100)

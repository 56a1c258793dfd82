;; expect: 0
;; One capture under 100 frames, and an escape past them all. With segments of 8 frames, twelve overflows
;; copy 96 of them on the way down, and the capture copies the other four.
(define (under depth out)
  (if (zero? depth) (call/cc (lambda (k) (out 0))) (+ 1 (under (- depth 1) out))))
(call/cc (lambda (out) (under 100 out)))

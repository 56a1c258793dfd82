;; expect: done
;; A loop of tail calls: the deepest stack is the same for any count.
(define (loop n) (if (zero? n) 'done (loop (- n 1))))
(loop 200)

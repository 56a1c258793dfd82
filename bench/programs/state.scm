;; expect: 2048
;; State by shift: counts the leaves of a binary tree, with a get and a put for each.
(define (get) (shift k (lambda (s) ((k s) s))))
(define (put v) (shift k (lambda (s) ((k (void)) v))))
(define (count depth)
  (if (zero? depth)
      (put (+ (get) 1))
      (begin (count (- depth 1)) (count (- depth 1)))))
((reset (count 11) (lambda (s) s)) 0)

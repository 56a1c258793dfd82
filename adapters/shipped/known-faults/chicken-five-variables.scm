;; expect: (2 1)
;; CHICKEN 5.3's interpreter gives (2 2): the second return into the let overwrites what the first bound.
;; needs: reruns-binding variables-5
(define k #f)
(define earlier #f)
(let ((x (call/cc (lambda (c) (set! k c) 1))) (y 0) (z 0) (u 0) (v 0))
  (if earlier (list x (earlier)) (begin (set! earlier (lambda () x)) (k 2))))

;; expect: (9)
;; CHICKEN 5.3 gives (1 9).
;; needs: reruns-map
(define k #f)
(let ((xs (map (lambda (x) (call/cc (lambda (c) (set! k c) x))) '(1))))
  (if k (let ((again k)) (set! k #f) (again 9)) xs))

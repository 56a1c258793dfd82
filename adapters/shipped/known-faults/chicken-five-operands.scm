;; expect: (1 2 9 4 5)
;; CHICKEN 5.3's interpreter gives (1 2 3 4 5 9 4 5).
;; needs: operands-5 reruns-operand
(define k #f)
(let ((xs (list 1 2 (call/cc (lambda (c) (set! k c) 3)) 4 5)))
  (if k (let ((again k)) (set! k #f) (again 9)) xs))

;; expect: 4
;; output: "(4 8)32(4 8)-4"
(add1 ((lambda (x0 x1 f2)
         (+ (let ((s3 x0))
              (- (begin (set! s3 (- s3 (begin (set! x1 #f) (sub1 5)))) (add1 3))
                 s3))
            (let ()
              (define (f3)
                (let ((x3 x0)) (- (begin (set! x3 (+ (* 3 x3) x3)) x3) x3)))
              (- (f3) (- (if x1 1 9) x0)))
            (+ 1 (- (add1 3) (- (f2 (add1 2)) x0)) x0)))
       1
       #t
       (lambda (x0)
         (begin
           (for-each (lambda (f1) (display (f1 '(4 8))))
                     (cons (lambda (x1) (display x1) x0)
                           (reverse (let ((x1 2))
                                      (append
                                       (list
                                        (let ((x2 x0))
                                          (lambda (x3)
                                            (- x2 (begin (display x3) 7)))))
                                       (list
                                        (let ((x2 x1)) (lambda (x3) x2))))))))
           x0))))

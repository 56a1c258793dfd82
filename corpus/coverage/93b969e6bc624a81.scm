;; expect: error
;; output: "(8)"
(let* ((f0 (lambda () (new-prompt))))
  (let ((p1 (f0)))
    ((lambda (p2)
       (push-prompt p2
         (cons (take-subcont p2
                 (begin
                   (take-subcont p2
                     (lambda (k3) (push-prompt p2 (push-subcont k3 '()))))
                   (lambda (k3)
                     (push-prompt p2
                       (push-subcont (begin
                                       (take-subcont p2
                                         (lambda (k4)
                                           (push-prompt p2
                                             (push-subcont k4 '()))))
                                       k3)
                         (let ((f4 (lambda (x4)
                                     (append
                                      '()
                                      (append
                                       (list x4)
                                       (take-subcont p2
                                         (lambda (k5)
                                           (push-delim-subcont (throw b
                                                            (string-append
                                                            k5
                                                            (number->string 2)))
                                             (list
                                              (push-subcont k5 '()))))))))))
                           (+ (* 3
                                 (let ((k5 (push-prompt p2
                                             (take-subcont p2
                                               (lambda (k5) k5)))))
                                   (- (car
                                       (list
                                        (begin
                                          (display
                                           (push-prompt p2
                                             (push-subcont k5 '(8))))
                                          5)
                                        k3))
                                      ((lambda (w)
                                         (begin
                                           (display
                                            (f4 (list
                                                 (begin
                                                   (display (f4 (cons 9 '())))
                                                   9))))
                                           12))
                                       p2))))
                              (- (- 7 3 8)
                                 (begin (display #t) 1)
                                 (add1 5)))))))))
               '(8 2))))
     (f0))))

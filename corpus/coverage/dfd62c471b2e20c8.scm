;; expect: (8 1 5 89 5 89)
(define (f0) (new-prompt))
(let* ((p1 (f0)))
  (define k2 (push-prompt p1 (take-subcont p1 (lambda (k2) (cons '() k2)))))
  (append (push-prompt p1
            ((let ()
               (define p3 (f0))
               (push-prompt p3
                 (let ((x4 (append (take-subcont p1
                                     (lambda (k4)
                                       (push-delim-subcont k4
                                         (take-subcont p3
                                           (lambda (k5)
                                             (lambda (x6)
                                               (append
                                                ((push-prompt p3
                                                   (push-delim-subcont k5 x6))
                                                 x6)
                                                x6)))))))
                                   (append
                                    (car k2)
                                    (push-subcont (cdr k2) '(8))))))
                   (lambda (x5) (append x4 x5)))))
             '()))
          (let ((x3 '(5 89)))
            (push-prompt p1
              (append (cons 1
                            (take-subcont p1
                              (lambda (k4) (push-delim-subcont k4 '()))))
                      (append (append x3 (push-subcont (cdr k2) (car k2)))
                              (append (car k2) (push-subcont (cdr k2) x3))))))))

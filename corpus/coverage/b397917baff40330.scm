;; expect: error
(define p0 (new-prompt))
(letrec ((p1 (new-prompt)))
  (push-prompt p0
    (cons ((lambda (w)
             (let ()
               (define p2 (new-prompt))
               (push-prompt p2
                 (list (let ((p3 (new-prompt)))
                         (push-prompt p3
                           (cons (push-prompt p3
                                   (list
                                    (let ((p4 (new-prompt)))
                                      (push-prompt p4
                                        ((lambda (w) w)
                                         (cons
                                          #t
                                          (let ((p5 (new-prompt)))
                                            (push-prompt p5
                                              (abort-to p1
                                                (try b
                                                  (let ((k6 (push-prompt p5
                                                            (list
                                                            (list
                                                            (take-subcont p5
                                                            (lambda (k6)
                                                            k6)))))))
                                                    (push-delim-subcont k6
                                                      (take-subcont (abort-to p5
                                                            (push-subcont k6
                                                            #f))
                                                        (lambda (k7)
                                                          (push-prompt p2
                                                            (push-subcont k7
                                                            '(4 6 h)))))))
                                                  (lambda (x6)
                                                    (list x6 x6))))))))))
                                    5))
                                 9)))
                       4))))
           p0)
          7)))

;; expect: error
;; output: "60-5-6-32-2-6"
(let ((p0 (new-prompt)))
  (define p1 (new-prompt))
  (begin
    (display (let ((f2 (lambda (x2) (- (take-subcont p1 (lambda (k) k)) x2))))
               (let ((k3 (push-prompt p1
                           (define (l3 n4 x5)
                             (if (zero? n4)
                                 x5
                                 (let ((x6 (let* ((x6 7)
                                                  (x7 (begin
                                                        (display (f2 8))
                                                        6)))
                                             (- x6 x7))))
                                   (l3 (sub1 n4) (- x5 x6)))))
                           (l3 4 1))))
                 (let ((k4 (push-delim-subcont k3 68)))
                   (let ((k5 (push-delim-subcont k3 3)))
                     (let ((k6 (push-delim-subcont k5 2)))
                       (let ((k7 (push-prompt p1 (push-subcont k6 5))))
                         (let ((k8 (push-prompt p1
                                     (let ((p (new-prompt)))
                                       (push-prompt (begin
                                                      (list #f (list 4 2))
                                                      p)
                                         (take-subcont p
                                           (lambda (k)
                                             (list
                                              (push-delim-subcont (abort-to p1
                                                            k)
                                                (push-subcont k #f))
                                              (push-prompt p
                                                (push-subcont k #t))))))))))
                           (- (push-delim-subcont (push-prompt (begin
                                                            (display
                                                            (* (- 3 2) 2))
                                                            p1)
                                                    (push-subcont k6 6))
                                2)
                              (push-delim-subcont (push-prompt p1
                                                    (push-subcont k8 1))
                                1)
                              (push-delim-subcont k7 8))))))))))
    9))

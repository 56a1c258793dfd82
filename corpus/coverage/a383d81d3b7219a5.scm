;; expect: error
;; output: "7(#t (3 () 7 #f))3(9 (3 () 7 #f))3(9 (3 () 7 #f))3(((#<void> (((4 a) 4 a) #f ((4 b) 4 b) b)) 9))"
(define p0 (new-prompt))
(let ()
  (define p1 (new-prompt))
  (let* ((c2 (lambda (x2) x2)))
    (cons (prompt
            ((let ()
               (define p3 (new-prompt))
               (push-prompt p3
                 (display (list (begin
                                  (display 7)
                                  (take-subcont p3
                                    (lambda (k4)
                                      (let ((x5 (cons
                                                 ((push-prompt p3
                                                    (lambda (x5)
                                                      ((push-delim-subcont k4
                                                         x5)
                                                       'a)))
                                                  #t)
                                                 (cons
                                                  (shift k5
                                                    (set! c2 k5)
                                                    (k5 #f))
                                                  ((push-prompt p3
                                                     (lambda (x5)
                                                       (list
                                                        ((push-delim-subcont k4
                                                           9)
                                                         x5)
                                                        x5)))
                                                   'b)))))
                                        (lambda (x6)
                                          (list
                                           (list x6 x5)
                                           (begin
                                             (set! x6 (cons #t x6))
                                             9)))))))
                                (list 3 '() 7 #f)))
                 (display 3)
                 (lambda (x4) (cons (begin (set! x4 (list 4 x4)) x4) x4))))
             (void)))
          (push-prompt p0
            (display (list (reset (c2 #f))))
            (abort-to (take-subcont p0
                        (lambda (k3)
                          (push-prompt (begin (shift k4 (k4 (list 4))) p0)
                            (push-subcont k3 'g))))
              (list -4))))))

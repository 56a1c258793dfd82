;; expect: error
;; output: "((#f 2 (7 (7 2)) 2) (#f (() 13) (7 (7 (() 13))) (() 13)) (#f 5 (7 (7 5)) 5) (#f 2 (7 (7 2)) 2) (#f 2 (7 (7 2)) 2) (#f 5 (7 (7 5)) 5) (#f #f (7 (7 #f)) #f) (#f #t (7 (7 #t)) #t))"
(letrec ((x0 "h")
         (x1 (or #f
                 (throw b
                   (<= (* 2
                          (begin
                            (display (map
                                      (lambda (x0)
                                        (define (l1 x2)
                                          (if (null? x2)
                                              x0
                                              (cons
                                               (shift-level 2 k4
                                                 (* 2
                                                    (let ((x5 (cons
                                                            (k4 #f)
                                                            (l1 (cdr x2)))))
                                                      (display x5)
                                                      8)))
                                               (list
                                                x0
                                                (list
                                                 (car x2)
                                                 (list (car x2) x0))
                                                x0))))
                                        (l1 '(7 9)))
                                      '(2 (() 13) 5 2 2 5 #f #t)))
                            8))
                       20))))
         (x2 9))
  (cons (cons x1 x0) x2))

;; expect: (6 5 1 2 3 4 -6)
(reset
  (let l0 ((n1 33))
    (if (zero? n1)
        (begin
          (for-each (lambda (x2)
                      (display ((shift k3
                                  (reset
                                    (let ((s4 '(4 -6)))
                                      (append
                                       ((reset
                                          (lambda (x5)
                                            ((reset
                                               (lambda (x6)
                                                 (append
                                                  (k3 (let ((x7 (append
                                                            (append
                                                            (shift k7
                                                            (k7 '(34)))
                                                            (append
                                                            x5
                                                            (begin
                                                            (set! s4
                                                            (append '(2 3) s4))
                                                            '())))
                                                            (shift k7
                                                            (reset
                                                            (k7 (cons
                                                            x2
                                                            '(4))))))))
                                                        (lambda (x8) x7)))
                                                  (reset
                                                    (reset
                                                      (reset
                                                        (append
                                                         (shift k7 (k7 '(5 1)))
                                                         x6)))))))
                                             '())))
                                        s4)
                                       s4))))
                                (shift k3 (cons 6 '())))))
                    '(3 3))
          '())
        (cons n1 (l0 (sub1 n1))))))

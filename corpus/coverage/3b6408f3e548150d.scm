;; expect: error
(shift k0
  (let l1 ((n2 8))
    (if (zero? ((remainder (* (let ((a (new-prompt)))
                                (push-prompt a
                                  (push-prompt (let ((a (new-prompt)))
                                                 (push-prompt a a))
                                    (reset
                                      (reset-level 2
                                        (push-prompt (take-subcont (call/cc
                                                            (lambda (k0)
                                                            (k0 '())))
                                                       (lambda (c)
                                                         (push-subcont c a)))
                                          (push-prompt a
                                            (reset (reset-level 2 a)))))))))
                              10)
                           k0)
                (sub1 n2)))
        (new-prompt)
        (- (l1 (sub1 n2)) (let/cc c (sub1 n2))))))

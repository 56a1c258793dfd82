;; expect: ((44 44 44 43 43 43 42 42 42 41 41 41 40 40 40 39 39 39 38 38 38 37 37 37 36 36 36 35 35 35 34 34 34 33 33 33 32 32 32 31 31 31 30 30 30 29 29 29 28 28 28 27 27 27 26 26 26 25 25 25 24 24 24 23 23 23 22 22 22 21 21 21 20 20 20 19 19 19 18 18 18 17 17 17 16 16 16 15 15 15 14 14 14 13 13 13 12 12 12 11 11 11 10 10 10 9 9 9 8 8 8 7 7 7 6 6 6 5 5 5 4 4 4 3 3 3 2 2 2 1 1 1 2 (("-" (2 0 (2 (1 0) 9) (() . 2))) . a)) (() . 2))
(let ((leave 0))
  (let ((delimit (lambda (thunk)
                   (call/cc (lambda (k)
                              (let ((outer leave))
                                (set! leave
                                  (lambda (v) (set! leave outer) (k v)))
                                (let ((v (thunk 0))) (leave v))))))))
    (let ((grab (lambda (f)
                  (call/cc (lambda (k)
                             (let ((v (f (lambda (v)
                                           (delimit (lambda (_) (k v)))))))
                               (leave v)))))))
      (delimit (lambda (_)
                 (let* ((k0 (delimit (lambda (_)
                                       (list
                                        (cons
                                         ((let ((x0 (grab (lambda (k0) k0))))
                                            (lambda (x1) (list x1 x0)))
                                          "-")
                                         'a))))))
                   ((lambda (s1)
                      (list (let l2 ((n3 44))
                              (if (zero? n3)
                                  (cons s1
                                        (k0 (list
                                             2
                                             0
                                             (begin
                                               (set! s1 (cons '() s1))
                                               '(2 (1 0) 9))
                                             s1)))
                                  (cons n3 (cons n3 (cons n3 (l2 (sub1 n3)))))))
                            s1))
                    2)))))))

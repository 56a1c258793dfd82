;; expect: (((59) (("" 0) (((g) . f) b)) ((1 ((0) . f)) . f)))
;; output: "((#f (8 0 #t)) 6)((#f (8 0 #t)) #f)((#f (8 0 #t)) 6)99((#f (8 0 #t)) 6)((#f (8 0 #t)) #f)((#f (8 0 #t)) 6)99((#f (8 0 #t)) 6)((#f (8 0 #t)) #f)((#f (8 0 #t)) 6)99"
(let ((leave 0))
  (let ((delimit (lambda (thunk)
                   (call/cc (lambda (k)
                              (let ((outer leave))
                                (set! leave
                                  (lambda (v) (set! leave outer) (k v)))
                                (let deep ((w 3))
                                  (if (zero? w)
                                      (let ((v (thunk 0))) (leave v))
                                      (car (list (deep (- w 1))))))))))))
    (let ((grab (lambda (f)
                  (call/cc (lambda (k)
                             (let ((v (f (lambda (v)
                                           (delimit (lambda (_) (k v)))))))
                               (leave v)))))))
      (delimit (lambda (_)
                 (grab (lambda (k0)
                         (cons (grab (lambda (k1)
                                       (list
                                        (list
                                         (k0 (list 59))
                                         (list '("" 0) (list (k1 (list 'g)) 'b))
                                         (k1 (list 1 (k1 (list 0))))))))
                               (delimit (lambda (_)
                                          (delimit
                                           (lambda (_)
                                             (for-each
                                              (lambda (x1)
                                                (display
                                                 (list
                                                  (list
                                                   (grab (lambda (k2) (k2 #f)))
                                                   (k0 '(8 0 #t)))
                                                  x1)))
                                              (list 6 #f 6))
                                             (display 9)
                                             (display 9)
                                             'f))))))))))))

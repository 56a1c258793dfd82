;; expect: 174
((lambda (f0)
   ((lambda (p1)
      (let ((p2 (f0)))
        (let l3 ((n4 66))
          (if (zero? n4)
              (let ((k5 (push-prompt p1
                          (try b
                            (push-prompt p2
                              (try b
                                (take-subcont p1 (lambda (k5) k5))
                                (lambda (x5) 7)))
                            (lambda (x5) x5)))))
                (let l6 ((n7 3) (x9 4))
                  (if (zero? n7)
                      x9
                      ((lambda (x10) (l6 (sub1 n7) (+ (* 3 x9) x10)))
                       (- (push-prompt p1
                            (push-subcont k5
                              (- (throw b 1) (push-subcont k5 7))))
                          (push-delim-subcont k5 (throw b (sub1 n7))))))))
              (add1 (l3 (sub1 n4)))))))
    (f0)))
 (lambda () (new-prompt)))

;; expect: 3579
(let ((f0 (lambda () (new-prompt))))
  (let ((p1 (f0)))
    (push-prompt p1
      (let l2 ((n3 3))
        (if (zero? n3)
            (take-subcont p1
              (lambda (k5)
                (push-delim-subcont k5
                  (push-subcont k5
                    (push-prompt p1
                      (+ (* 3
                            (take-subcont p1
                              (lambda (k6) (push-delim-subcont k6 (sub1 n3)))))
                         (take-subcont p1
                           (lambda (k6)
                             (push-prompt p1 (push-subcont k6 7))))))))))
            (push-prompt p1 (* 3 (+ 1 (l2 (sub1 n3)) 9 (sub1 n3) 9 8))))))))

;; expect: ((f (8 h . 9)) (0 (0 5 . 9)) (0 (5 6 . 9)) (#t 7 (6)))
(let ((p0 (new-prompt)))
  (let ((k1 (push-prompt p0
              (list (take-subcont p0 (lambda (k) k))
                    (let l1 ((n2 2) (x3 9))
                      (if (zero? n2)
                          x3
                          (cons (take-subcont p0 (lambda (k) k))
                                (l1 (sub1 n2) x3))))))))
    (let ((k2 (push-delim-subcont k1 #f)))
      (let ((k3 (push-delim-subcont k1 8)))
        (define k4 (push-delim-subcont k1 'f))
        (let ((k5 (push-prompt p0 (push-subcont k1 0))))
          (let ((k6 (push-delim-subcont k1 0)))
            (list (push-prompt p0 (push-subcont (push-delim-subcont k4 8) 'h))
                  (push-delim-subcont (push-delim-subcont k6 0) 5)
                  (push-delim-subcont (push-delim-subcont k5 5) 6)
                  (list (push-prompt p0
                          (take-subcont p0
                            (lambda (k7)
                              (push-prompt p0 (push-delim-subcont k7 #t)))))
                        7
                        '(6)))))))))

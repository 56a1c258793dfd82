;; expect: error
(define a (new-prompt))
(define b (new-prompt))
(define c (new-prompt))
(define k
  (push-prompt (prompt (shift k0 a))
    (cons (let deep ((w 3))
            (if (push-prompt c (zero? w)) 'under-a (car (list (deep (- w 1))))))
          (push-prompt (abort-to a '(to-a)) 'under-c))))
(list (push-prompt a
        (cons 'new
              (push-subcont (take-subcont a
                              (lambda (c)
                                (push-delim-subcont c
                                  (push-delim-subcont c k))))
                '())))
      (push-prompt (list (- a 1))
        (cons 'new (push-subcont k (abort-to c '(to-c)))))
      (push-prompt a (cons 'new (push-subcont k (abort-to a '(to-b)))))
      (push-subcont k (abort-to a '(to-a))))

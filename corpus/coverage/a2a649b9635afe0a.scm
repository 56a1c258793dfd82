;; expect: 5
;; output: "(11 8)"
(define a (new-prompt))
(define b (new-prompt))
(define c (new-prompt))
(define k
  (push-prompt a
    (cons 'under-a
          (push-prompt b
            (cons 'under-b
                  (push-prompt c
                    (cons 'under-c (take-subcont a (lambda (k) k)))))))))
(list (push-prompt a
        (cons 'new
              (push-subcont k
                (shift k0
                  (display (map (let* ((x1 (k0 (add1 4)))) (lambda (x2) x2))
                                '(11 8)))
                  5))))
      (push-prompt a
        (cons 'new
              (push-subcont (let deep ((w 3))
                              (if (zero? w) k (car (list (deep (- w 1))))))
                (abort-to c '(to-c)))))
      (push-prompt a (cons 'new (push-subcont k (abort-to b '(to-b)))))
      (push-prompt a (cons 'new (push-subcont k (abort-to a '(to-a))))))

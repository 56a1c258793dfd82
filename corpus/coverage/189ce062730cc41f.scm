;; expect: error
;; output: "632"
(let* ((p0 (new-prompt)))
  (let* ((s1 2))
    (let* ((s1 2))
      (cons (begin
              (set! s1
                (cons ((lambda (w) w) s1)
                      ((lambda (f2) (f2 (f2 6 #f) #f))
                       (lambda (x2 x3) (- (begin (display x2) 42) 10)))))
              (push-prompt p0
                (take-subcont p0
                  (lambda (k2)
                    (push-prompt p0
                      (list s1
                            s1
                            (push-subcont k2
                              (push-subcont k2
                                (abort-to p0
                                  (let ()
                                    (define (switch n)
                                      (if (zero? n)
                                          0
                                          (begin
                                            under
                                            (shift k (* 100 (k (k 4)))))))
                                    (define (under depth)
                                      (if (zero? depth)
                                          (switch 20)
                                          (+ 1 (under (- depth 1)))))
                                    (under 100)))))))))))
            s1))))

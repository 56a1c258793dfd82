;; expect: (((((b) (d "nob3")) (((((((((((((((((((((1)))))))))))))))))))) 2)) (d "nob3")) (((((((((((((((((((((1)))))))))))))))))))) 2))
;; output: "cc"
(let l0 ((n1 20))
  (if (zero? n1)
      (let* ((f2 (lambda (x2 x3 x4)
                   (string-append (shift k5 (list x4 (k5 "no")))
                                  (string-append
                                   (begin (display x3) "b")
                                   (number->string x2))))))
        ((lambda (w) w)
         (shift k3
           (list (list (shift k4 (k4 (k4 (list 'b)))) (reset (f2 3 'c 'd)))
                 (reset (list (k3 1) (shift k4 (k4 2))))))))
      (list (l0 (sub1 n1)))))

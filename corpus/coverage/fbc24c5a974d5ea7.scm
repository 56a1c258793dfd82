;; expect: "h"
(try a
  (try a
    (throw a
      (try a
        (try b (throw a "h") (lambda (x0) (number->string 7)))
        (lambda (x0) x0)))
    (try b (lambda (x0) x0) (lambda (x0) (let ((x1 x0)) (lambda (x2) x1)))))
  (lambda (x0)
    (begin
      (display (map (let () (define x1 x0) (lambda (x2) (string-append x2 x1)))
                    '("b" "")))
      x0)))

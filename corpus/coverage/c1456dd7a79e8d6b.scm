;; expect: error
;; output: "()()()(9 -20)#f5(2 5)"
(let/cc k1
  (k1 (k1 ((lambda (v2)
             ((lambda (v10)
                ((lambda (v13)
                   ((lambda (v14)
                      ((lambda (v15) ((lambda (v16) (k1 v16)) (v13 v15)))
                       (v10 5)))
                    (v13 v2)))
                 ((lambda (x11) (let/cc k12 (k12 x11))) v10)))
              ((lambda (x3)
                 (let/cc k4
                   (display (begin
                              (display '())
                              (display '())
                              (display '())
                              (display '(9 -20))
                              (if (> 8 5)
                                  (display
                                   (equal? (append '(2 4) '(8 5)) '(7))))
                              5))
                   (let ((x0 (list 1 (let/cc k0 (k0 5)) 8 1 8 2))
                         (x1 (cons 2 '(5)))
                         (x2 (cons 8 '()))
                         (x3 (append '(6)
                                     (let/cc k0
                                       (k0 (let ((x1 (let/cc k1 (k1 '()))))
                                             x1))))))
                     (append (append x0 x1) (let/cc k4 (display x1) x3)))))
               (lambda (x8) (let/cc k9 (k9 x8))))))
           6))))

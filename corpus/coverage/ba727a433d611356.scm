;; expect: 9
(begin (for-each (shift c (c (lambda (x0) '()))) '()) 9)

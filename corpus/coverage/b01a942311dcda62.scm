;; expect: #<procedure>
(reset
  (reset
    (list ""
          (begin
            (display (take-subcont (reset-level 4 (shift-level 4 k0 (sub1 0)))
                       (shift c (lambda (k) k))))
            (cons 2 '((1 4) (#f "d") 8)))
          (throw a (display "no"))
          (reset-level 3
            (shift-level 3 k0 (list (k0 3) ((throw b k0) (prompt 3))))))))

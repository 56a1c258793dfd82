(- 1
   (shift k0
     (display '(1))
     (shift k0 (display '(1)) (k0 (list (let ((w 71)) (display w) w))))))

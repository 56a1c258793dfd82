(shift k0
  (display '(#t "b"))
  (reset (list k0 (shift k1 (k1 (reset (list k0 (shift k1 (k1 7)))))))))

;; expect: error
(((reset 0) (shift k0 (shift c (k0 9)))) 9 2)

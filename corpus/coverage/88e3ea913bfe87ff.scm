;; expect: 6
(let/cc k1
  ((lambda (v2)
     ((lambda (v10)
        ((lambda (v13)
           ((lambda (v14)
              ((lambda (v15) ((lambda (v16) (k1 v16)) (v13 v15))) (v10 5)))
            (v13 v2)))
         ((lambda (x11) (let/cc k12 (k12 x11))) v10)))
      ((lambda (x3)
         (let/cc k4
           ((lambda (v5) (k4 (lambda (x6) (let/cc k7 (k1 (x3 v2)))))) (x3 6))))
       (lambda (x8) (let/cc k9 (k9 x8))))))
   6))

;; expect: error
;; output: "1"
(shift c
  (- 1
     (+ 1
        (shift k
          (k (- (- (- (- (- 3 8) -18)
                      (- (list (- (- (- (- (- (- (- (k 1) 4) 8) (reset 51)) 5)
                                        (shift k3
                                          (shift k4
                                            (k4 (k3 (begin
                                                      (display 1)
                                                      (list
                                                       (k3 (list 'd))
                                                       (k4 (list 6)))))))))
                                     (- (- (- (- (- 98 7) -12) 8) 1) 8))
                                  28)
                               6)
                         1))
                   (- 7 95))
                9))))))

;; expect: error
(push-prompt (add1 (add1 6)) (+ 100 (abort-to 0 5)))

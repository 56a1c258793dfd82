;; expect: error
(when ((new-prompt) 6) "d")

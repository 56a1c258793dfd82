;; expect: error
(letrec ((p (throw b (new-prompt)))) (push-prompt p '(h)))

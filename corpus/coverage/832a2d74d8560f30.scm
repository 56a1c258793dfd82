;; expect: #<prompt>
(new-prompt)

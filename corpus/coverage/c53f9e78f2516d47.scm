;; expect: #<procedure>
(shift k k)

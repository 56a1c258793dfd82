;; expect: error
;; output: "11"
(let ()
  (define p0 (new-prompt))
  (push-prompt p0
    (take-subcont p0
      (lambda (k1)
        (begin
          (display 1)
          (push-delim-subcont k1
            (push-subcont (push-prompt p0
                            (take-subcont p0
                              (lambda (k1)
                                (begin
                                  (display 1)
                                  (push-delim-subcont k1
                                    (push-subcont k1 '()))))))
              '())))))))

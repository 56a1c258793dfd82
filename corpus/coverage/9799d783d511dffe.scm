;; expect: error
(let* ((p0 (new-prompt)))
  (letrec ((p1 (new-prompt)))
    (let* ((k2 (push-prompt p0
                 (letrec ((s2 "d"))
                   (begin
                     (set! s2
                       (string-append (take-subcont p0 (lambda (k) k)) s2))
                     (string-append (take-subcont p0 (lambda (k) k)) s2))))))
      (define k3 (push-prompt p0 (push-subcont k2 "d")))
      ((lambda (k4)
         (string-append (push-prompt p0 (push-subcont k3 "b"))
                        (push-delim-subcont k4
                          (if (let* ((b (lambda (b)
                                          ((- (lambda (c) (unless 7 9)) 1) b))))
                                4)
                              7
                              cons))
                        (begin
                          (display "no")
                          (string-append
                           (string-append
                            "no"
                            "h"
                            "e"
                            "-"
                            "go "
                            "b"
                            (begin
                              (display (+ 4 (- -7 1 1 7 8 6 4 4) 1 3))
                              (push-prompt p1
                                (take-subcont p1
                                  (lambda (k5)
                                    (push-prompt p1
                                      (string-append
                                       (push-subcont k5 "f")
                                       (push-subcont k5 "b")))))))
                            "g")
                           "c"
                           "a"))))
       (push-prompt p0 (push-subcont k2 "f"))))))

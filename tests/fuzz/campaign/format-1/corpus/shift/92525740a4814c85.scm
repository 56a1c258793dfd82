(shift k
  (k (string-append (string-append (k (number->string 55))
                                   (k (number->string 3)))
                    "")))

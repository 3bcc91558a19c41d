"""Tables in text files, as people, programs and instruments save them."""

road(a,b). road(c,d). road(d,a). road(b,e).
bridge(b,c). bridge(e,d).

int/* no blank here */x = 1;// one
/* two
   lines **/char *s = "/* kept */";

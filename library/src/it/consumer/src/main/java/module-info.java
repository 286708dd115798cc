module example {
  requires dev.interlock;
}

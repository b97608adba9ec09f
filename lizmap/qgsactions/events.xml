<?xml version="1.0" encoding="UTF-8"?>
<events xmlns="http://jelix.org/ns/events/1.0">
  <listener name="qgsactions">
    <event name="getMapAdditions"/>
  </listener>
</events>

<?php

class qgsactionsListener extends jEventListener
{
    /** Adds the loader to every map page. */
    public function ongetMapAdditions($event): void
    {
        $event->add(['js' => [jApp::urlBasePath().'index.php/qgsactions/default/loader']]);
    }
}

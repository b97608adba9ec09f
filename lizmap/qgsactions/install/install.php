<?php

use Jelix\Installer\Module\API\InstallHelpers;
use Jelix\Installer\Module\Installer;

class qgsactionsModuleInstaller extends Installer
{
    private const IMPORT_RIGHT = 'lizmap.import.from.csv';

    /** Creates the right to import. Where Lizmap's import module has created it, its holders stay as they are. */
    public function install(InstallHelpers $helpers): void
    {
        if (jDao::get('jacl2db~jacl2subject', 'jacl2_profile')->get(self::IMPORT_RIGHT)) {
            return;
        }
        jAcl2DbManager::createRightGroup('qgsactions.rights', 'qgsactions~rights.group');
        jAcl2DbManager::createRight(self::IMPORT_RIGHT, 'qgsactions~rights.import', 'qgsactions.rights');
        if (jDao::get('jacl2db~jacl2group', 'jacl2_profile')->get('admins')) {
            jAcl2DbManager::addRight('admins', self::IMPORT_RIGHT);
        }
    }
}

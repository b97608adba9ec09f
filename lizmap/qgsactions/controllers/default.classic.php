<?php

// Lizmap 3.8 may run on PHP 7.4, so this module uses no later syntax.

use Lizmap\App\Checker;
use Lizmap\Project\Project;
use Lizmap\Request\Proxy;

class defaultCtrl extends jController
{
    /** Lizmap's map page may be open to visitors, so these routes decide for themselves. */
    public $pluginParams = ['*' => ['auth.required' => false]];

    /** Who sent the request, and what they may do in the project. An unknown project is one that they may not open. */
    public function whoami(): jResponse
    {
        if (!Checker::checkCredentials($_SERVER)) {
            return $this->json(['error' => 'The login or the password is wrong.'], 401, 'Unauthorized');
        }
        $isConnected = jAuth::isConnected();
        $groups = $isConnected ? lizmap::getAppContext()->aclUserPublicGroupsId() : [];
        $repository = $this->text('repository');
        $project = $this->project();

        return $this->json([
            'login' => $isConnected ? (string) jAuth::getUserSession()->login : null,
            'groups' => array_map('strval', array_values($groups)),
            'rights' => [
                'project' => $project && $project->checkAcl(),
                'import' => (bool) jAcl2::check('lizmap.import.from.csv'),
                'override_filters' => $repository !== ''
                    && jAcl2::check('lizmap.tools.loginFilteredLayers.override', $repository),
                'admin' => (bool) jAcl2::check('lizmap.admin.access'),
            ],
        ]);
    }

    /** Lizmap serves the loader itself, so that its page never waits for the other server. */
    public function loader(): jResponse
    {
        $response = $this->getResponse('binary');
        $response->fileName = __DIR__.'/../www/loader.js';
        $response->mimeType = 'text/javascript';
        $response->doDownload = false;
        $response->addHttpHeader('Cache-Control', 'private, max-age=3600');

        return $response;
    }

    /** Clears the tiles of the layers and groups that `names` lists. Only the qgs-actions server has the key for it. */
    public function clearcache(): jResponse
    {
        if (!$this->hasKey()) {
            return $this->json(['error' => 'The key is wrong.'], 403, 'Forbidden');
        }
        $project = $this->project();
        if (!$project) {
            return $this->json(['error' => 'There is no such project.'], 404, 'Not Found');
        }
        $cleared = [];
        foreach (array_filter((array) $this->param('names'), 'is_string') as $name) {
            $layer = $project->findLayerByName($name);
            if (!filter_var($layer->cached ?? false, FILTER_VALIDATE_BOOLEAN)) {
                continue;
            }
            // Tiles are kept under the name that WMS uses. Lizmap reads that name as a regular expression.
            $wmsName = empty($layer->shortname) ? $name : $layer->shortname;
            Proxy::clearLayerCache($this->text('repository'), $this->text('project'), preg_quote($wmsName, '#'));
            $cleared[] = $name;
        }

        return $this->json(['cleared' => $cleared]);
    }

    private function hasKey(): bool
    {
        $path = jApp::varConfigPath('qgsactions.ini.php');
        $settings = is_readable($path) ? parse_ini_file($path, true) : [];
        $key = $settings['module']['key'] ?? '';

        return $key !== '' && hash_equals($key, $_SERVER['HTTP_X_QGS_ACTIONS_KEY'] ?? '');
    }

    private function text(string $name): string
    {
        $value = $this->param($name);

        return is_string($value) ? $value : '';
    }

    /** Not lizmap::getProject(), which cuts a name at an unusual character, and may then find another project. */
    private function project(): ?Project
    {
        $name = $this->text('project');
        if ($name === '' || strpbrk($name, "/\\\0") !== false) {
            return null;
        }

        try {
            $repository = lizmap::getRepository($this->text('repository'));

            return $repository ? $repository->getProject($name) : null;
        } catch (Throwable $error) {
            return null;
        }
    }

    private function json(array $body, int $status = 200, string $reason = 'OK'): jResponse
    {
        $response = $this->getResponse('json');
        $response->data = $body;
        $response->setHttpStatus($status, $reason);
        $response->addHttpHeader('Cache-Control', 'no-store');

        return $response;
    }
}
